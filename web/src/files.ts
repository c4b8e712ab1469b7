/** Lists the files that were chosen or dropped, with those inside folders. */

import { plainName } from "./text.js";

export interface Source {
  name: string;
  file: Blob;
}

const BY_NAME = new Intl.Collator("en", { numeric: true });

export function named(file: File): Source {
  return { name: file.name, file };
}

async function children(folder: FileSystemDirectoryEntry): Promise<FileSystemEntry[]> {
  const reader = folder.createReader();
  const all: FileSystemEntry[] = [];
  for (;;) {
    const some = await new Promise<FileSystemEntry[]>((give, fail) =>
      reader.readEntries(give, fail),
    );
    if (some.length === 0) return all.sort((x, y) => BY_NAME.compare(x.name, y.name));
    all.push(...some.filter((it) => !it.name.startsWith(".")));
  }
}

/** Anything that cannot be listed fails the whole, so that no tally leaves it out. */
async function walk(entry: FileSystemEntry): Promise<Source[]> {
  const name = entry.fullPath.slice(1);
  const refuse = () => Promise.reject(`the browser cannot read ${plainName(name)}`);
  if (entry.isDirectory) {
    const inside = await children(entry as FileSystemDirectoryEntry).catch(refuse);
    return (await Promise.all(inside.map(walk))).flat();
  }
  const file = new Promise<File>((give, fail) => (entry as FileSystemFileEntry).file(give, fail));
  return [{ name, file: await file.catch(refuse) }];
}

/** It must be called during the drop, since the browser empties `transfer` afterwards. */
export async function dropped(transfer: DataTransfer): Promise<Source[]> {
  const found = [...transfer.items].map(async (item) => {
    const [entry, file] = [item.webkitGetAsEntry(), item.getAsFile()];
    if (entry?.isDirectory) return walk(entry);
    return file ? [named(file)] : [];
  });
  return (await Promise.all(found)).flat();
}
