// Copies text as Edit > Copy does, which needs no permission. The desktop grants the page none.

export function copyText(text: string): void {
  const supply = (event: ClipboardEvent): void => {
    event.clipboardData?.setData('text/plain', text);
    event.preventDefault();
  };
  document.addEventListener('copy', supply);
  document.execCommand('copy');
  document.removeEventListener('copy', supply);
}
