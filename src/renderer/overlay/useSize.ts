// Follows the size of an element, and keeps the last one while its panel is hidden.
import { useCallback, useState, type RefCallback } from 'react';

export interface Size {
  width: number;
  height: number;
}

export function useSize(): [RefCallback<HTMLElement>, Size] {
  const [size, setSize] = useState({ width: 0, height: 0 });
  const follow = useCallback((element: HTMLElement) => {
    const observer = new ResizeObserver(([{ contentRect }]) => {
      const { width, height } = contentRect;
      if (width > 0 && height > 0) setSize({ width, height });
    });
    observer.observe(element);
    return () => observer.disconnect();
  }, []);
  return [follow, size];
}
