import { existsSync } from 'node:fs';
import { probeDevices } from '../../src-main/jobs/device-choice.ts';

/** Chromium has a Vulkan loader and a software driver, which let WebGPU run, slowly, on a machine without a GPU. */
const CHROMIUM = '/usr/lib/chromium';

if (existsSync(`${CHROMIUM}/vk_swiftshader_icd.json`) && process.env.VK_ICD_FILENAMES === undefined) {
  process.env.VK_ICD_FILENAMES = `${CHROMIUM}/vk_swiftshader_icd.json`;
  process.env.LD_LIBRARY_PATH = [process.env.LD_LIBRARY_PATH, CHROMIUM].filter(Boolean).join(':');
}

export const deviceStatuses = await probeDevices();
