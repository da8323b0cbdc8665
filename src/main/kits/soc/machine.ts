/** Facts about the example's hardware. They follow `rtl/soc.v` and `rtl/dma.v`. */

export const RAM_WORDS = 1024;
export const UART_CLOCKS_PER_BIT = 16;

export const DMA_SOURCE = 0x2000_0000;
export const DMA_DESTINATION = 0x2000_0004;
export const DMA_SUBMIT = 0x2000_0008;
