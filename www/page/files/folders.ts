// The files of folders that are dropped or picked, each named by its path from there.
const DEEPEST = 3;

const renamed = (file: File, path: string[]) => new File([file], path.join("/"));

async function entriesIn(folder: FileSystemDirectoryEntry): Promise<FileSystemEntry[]> {
  const [reader, all] = [folder.createReader(), [] as FileSystemEntry[]];
  // Each call gives at most a hundred.
  for (;;) {
    const some = await new Promise<FileSystemEntry[]>((resolve, reject) =>
      reader.readEntries(resolve, reject),
    );
    if (some.length === 0) return all.filter(({ name }) => !name.startsWith("."));
    all.push(...some);
  }
}

async function filesUnder(entry: FileSystemEntry, path: string[]): Promise<File[]> {
  if (entry.isFile) {
    // Kaldi's folders often have links to files that are gone. An empty file is reported as such.
    const file = await new Promise<File>((resolve) =>
      (entry as FileSystemFileEntry).file(resolve, () => resolve(new File([], ""))),
    );
    return [renamed(file, path)];
  }
  if (path.length > DEEPEST) return [];
  const inner = await entriesIn(entry as FileSystemDirectoryEntry);
  return (await Promise.all(inner.map((one) => filesUnder(one, [...path, one.name])))).flat();
}

/** It must be called during the drop, after which the browser takes the items away. */
export async function droppedFiles({ items, files }: DataTransfer): Promise<File[]> {
  const entries = [...items].flatMap((item) => item.webkitGetAsEntry() ?? []);
  if (!entries.some(({ isDirectory }) => isDirectory)) return [...files];
  const found = entries.map((entry) => filesUnder(entry, entries.length > 1 ? [entry.name] : []));
  return (await Promise.all(found)).flat();
}

export function pickedFiles(files: File[]): File[] {
  return files.flatMap((file) => {
    const path = file.webkitRelativePath.split("/").slice(1);
    if (path.length === 0) return [file];
    return path.length > DEEPEST + 1 || path.some((name) => name.startsWith("."))
      ? []
      : [renamed(file, path)];
  });
}
