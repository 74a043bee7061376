import { existsSync } from 'node:fs';
import { probeDevices } from '../../src-main/jobs/device-choice.ts';

/** Chromium's software Vulkan driver, which lets WebGPU run, slowly, on a machine without a GPU. */
const SWIFTSHADER = '/usr/lib/chromium/vk_swiftshader_icd.json';

if (existsSync(SWIFTSHADER)) process.env.VK_ICD_FILENAMES ??= SWIFTSHADER;

export const deviceStatuses = await probeDevices();
