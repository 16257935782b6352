// Lists the files in folders that the user drops or picks. Each file is renamed to its path within
// the folder. Hidden files and folders, whose names begin with a dot, are skipped.

/** The most folder names that a file's path may have. Deeper files are skipped. */
const MAX_DEPTH = 6;

const namedByPath = (file: File, path: string[]) => new File([file], path.join("/"));

/** Returns a folder's entries, except the hidden ones. */
async function entriesIn(folder: FileSystemDirectoryEntry): Promise<FileSystemEntry[]> {
  const reader = folder.createReader();
  const entries: FileSystemEntry[] = [];
  // `readEntries` returns at most a hundred entries at a time, and none at the end.
  for (;;) {
    const batch = await new Promise<FileSystemEntry[]>((resolve, reject) =>
      reader.readEntries(resolve, reject),
    );
    if (batch.length === 0) return entries.filter(({ name }) => !name.startsWith("."));
    entries.push(...batch);
  }
}

/** Returns the file that `entry` is, or all the files below it. `path` is the entry's own path. */
async function filesUnder(entry: FileSystemEntry, path: string[]): Promise<File[]> {
  if (entry.isFile) {
    // Kaldi's folders often have broken symbolic links. Such a link becomes an empty file, which is
    // later reported as empty.
    const file = await new Promise<File>((resolve) =>
      (entry as FileSystemFileEntry).file(resolve, () => resolve(new File([], ""))),
    );
    return [namedByPath(file, path)];
  }
  if (path.length > MAX_DEPTH) return [];
  const children = await entriesIn(entry as FileSystemDirectoryEntry);
  return (
    await Promise.all(children.map((child) => filesUnder(child, [...path, child.name])))
  ).flat();
}

/**
 * Returns the files of a drop, including those in folders. It must be called during the drop event,
 * because the browser clears the items afterwards.
 */
export async function droppedFiles({ items, files }: DataTransfer): Promise<File[]> {
  const entries = [...items].flatMap((item) => item.webkitGetAsEntry() ?? []);
  if (!entries.some(({ isDirectory }) => isDirectory)) return [...files];
  // A folder that is dropped alone is the root, so its own name is left out of the paths.
  const fileLists = entries.map((entry) =>
    filesUnder(entry, entries.length > 1 ? [entry.name] : []),
  );
  return (await Promise.all(fileLists)).flat();
}

/** Returns the files from a file picker. Those from a picked folder are filtered and renamed. */
export function pickedFiles(files: File[]): File[] {
  return files.flatMap((file) => {
    // The first name is the picked folder's own. A file that was picked by itself has no path.
    const path = file.webkitRelativePath.split("/").slice(1);
    if (path.length === 0) return [file];
    return path.length > MAX_DEPTH + 1 || path.some((name) => name.startsWith("."))
      ? []
      : [namedByPath(file, path)];
  });
}
