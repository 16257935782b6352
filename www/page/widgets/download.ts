// Saves data as a file, through the browser's download mechanism.
export function download(name: string, content: string | Uint8Array | Blob): void {
  const link = document.createElement("a");
  link.href = URL.createObjectURL(new Blob([content as BlobPart]));
  link.download = name;
  link.click();
  // The browser reads the URL after `click` returns, so the URL is revoked only later.
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
}
