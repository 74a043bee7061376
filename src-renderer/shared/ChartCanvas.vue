<script setup lang="ts">
import type { EChartsOption } from 'echarts';
import { BarChart, LineChart, ScatterChart } from 'echarts/charts';
import { GridComponent, LegendComponent, TooltipComponent } from 'echarts/components';
import { init, use } from 'echarts/core';
import { CanvasRenderer } from 'echarts/renderers';
import { onBeforeUnmount, onMounted, useTemplateRef, watchEffect } from 'vue';
import { SERIES_COLORS, themeColor } from './chart-style.ts';

use([BarChart, LineChart, ScatterChart, GridComponent, LegendComponent, TooltipComponent, CanvasRenderer]);

const { option } = defineProps<{ option: EChartsOption; label: string }>();
const emit = defineEmits<{ pick: [series: number, index: number] }>();
const host = useTemplateRef('host');

onMounted(() => {
  if (host.value === null) return;
  const chart = init(host.value);
  chart.on('click', ({ seriesIndex = 0, dataIndex }) => {
    emit('pick', seriesIndex, dataIndex);
  });
  const observer = new ResizeObserver(() => {
    chart.resize();
  });
  observer.observe(host.value);
  watchEffect(() => {
    const textStyle = {
      color: themeColor('text'),
      fontFamily: getComputedStyle(document.body).fontFamily,
      fontSize: 12,
    };
    // Drawn on the canvas, so that an id with markup in it stays text.
    const tooltip = {
      renderMode: 'richText',
      confine: true,
      backgroundColor: themeColor('surface'),
      textStyle,
    };
    chart.setOption(
      {
        animation: false,
        color: SERIES_COLORS,
        textStyle,
        ...option,
        tooltip: Object.assign(tooltip, option.tooltip),
      },
      { replaceMerge: ['series'] },
    );
  });
  onBeforeUnmount(() => {
    observer.disconnect();
    chart.dispose();
  });
});
</script>

<template>
  <div ref="host" class="chart" role="img" :aria-label="label" />
</template>

<style scoped>
.chart {
  min-width: 0;
  overflow: hidden;
}
</style>
