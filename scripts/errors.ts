/** Wrong use, a bad config or unusable input. The message names the file and the cause; `help` says what to do. */
export class InputError extends Error {
  override name = "InputError";
  /** @deprecated Use `help`, which is the same. */
  readonly cure: string;

  constructor(
    message: string,
    readonly help: string,
  ) {
    super(message);
    this.cure = help;
  }
}

const SYSTEM_CAUSES: Record<string, string> = {
  ENOENT: "it does not exist",
  EACCES: "permission is denied",
  EPERM: "permission is denied, or another program has it open",
  EBUSY: "another program has it open",
  EISDIR: "it is a folder",
  ENOTDIR: "a part of its path is a file, not a folder",
  ENOSPC: "the disk is full",
  EROFS: "the disk is read-only",
};

/** The cause of anything thrown, in words and without a stack. */
export function causeOf(thrown: unknown): string {
  if (!(thrown instanceof Error)) return String(thrown);
  return SYSTEM_CAUSES[(thrown as { code?: string }).code ?? ""] ?? thrown.message;
}

/** Whether it is what Windows throws for a file that another program holds. */
export function mayBeOpen(thrown: unknown): boolean {
  return ["EBUSY", "EPERM"].includes((thrown as { code?: string } | undefined)?.code ?? "");
}

export const CLOSE_IT = "Close it in the program that has it open, such as ArcGIS or QGIS, and try again.";
