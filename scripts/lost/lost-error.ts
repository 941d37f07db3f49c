/** The errors of RFC 5222, section 13.1, that a server which asks no other server can give. */
export type ErrorKind =
  | "badRequest"
  | "internalError"
  | "locationInvalid"
  | "locationProfileUnrecognized"
  | "loop"
  | "notFound"
  | "serviceNotImplemented"
  | "SRSInvalid";

/** The parts of a civic address, by how they stood up to validation. */
export type Validation = Record<"valid" | "invalid" | "unchecked", { namespace: string; name: string }[]>;

/** Ends a query with an `<errors>` reply. It is no `Error`, whose stack trace would take longer than the query. */
export class LostError {
  constructor(
    readonly kind: ErrorKind,
    readonly message: string,
    readonly details: { unsupportedProfiles?: string[]; validation?: Validation } = {},
  ) {}
}
