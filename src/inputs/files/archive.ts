import { type UnzipFileInfo, unzipSync } from "fflate";
import { InputError } from "../../base/errors.js";
import { byteSize } from "../../base/format.js";

const MAX_UNPACKED = 1e9;

/** A zip, whose members are unpacked only when asked for. */
export interface Archive {
  readonly names: readonly string[];
  /** A member's content: empty if there is no such member. */
  read(name: string): Uint8Array;
}

export function openArchive(content: Uint8Array, place: string): Archive {
  const unzip = (filter: (member: UnzipFileInfo) => boolean): Record<string, Uint8Array> => {
    try {
      return unzipSync(content, { filter });
    } catch {
      throw damaged(place);
    }
  };
  const members: UnzipFileInfo[] = [];
  unzip((member) => {
    members.push(member);
    return false;
  });
  // fflate unpacks into a buffer of the declared size, so a false declaration cannot get past this.
  const unpacked = members.reduce((sum, member) => sum + member.originalSize, 0);
  if (unpacked > MAX_UNPACKED) {
    const limit = `over the limit of ${byteSize(MAX_UNPACKED)}`;
    throw new InputError(`${place} unpacks to ${byteSize(unpacked)}, ${limit}. Save only the sheet you need`, ["file"]);
  }
  return {
    names: members.map(({ name }) => name),
    read: (name) => unzip((member) => member.name === name)[name] ?? new Uint8Array(),
  };
}

export function damaged(place: string): InputError {
  return new InputError(`${place} is damaged, cut short or has a password. Download or save it again`, ["file"]);
}
