// The types that the library's arguments and results name. Each has a public name that is clear outside its own folder,
// and that stays when the type is renamed there. test/library.test.ts finds any that is missing.

export type { Parity, Range as AddressRange } from "../../civic/parse/ranges.js";
export type { Name as StreetName, Street } from "../../civic/parse/street.js";
export type { AddressRecord, ParsedFile as ParsedCivicFile } from "../../civic/read/address-record.js";
export type { CivicFiles, FieldMap, FileKind as CivicFileKind } from "../../civic/read/file-kinds.js";
export type { Moment } from "../../civic/read/layer.js";
export type { Candidate as AddressCandidate, Validation as AddressValidation } from "../../civic/route-address.js";
export type { MappingOptions } from "../../edit/import/read/field-mapping.js";
export type { ImportSettings } from "../../edit/import/saved-options.js";
export type { RecordEdit } from "../../edit/record-writer.js";
export type { Value as FieldValue } from "../../formats/gdal/feature-classes.js";
export type { BBox } from "../../geometry/bbox.js";
export type { Line as ShapeLine, Polygon as ShapePolygon } from "../../geometry/shape.js";
export type { ValidityError } from "../../geometry/validity/make-valid.js";
export type { Change as MapChange, Mapped as MapDataset } from "../../map/content.js";
export type { Contents as ReleaseContents, ReleasedLayer, Row as ReleasedRow } from "../../release/contents.js";
export type { File as ReleaseFile } from "../../release/gis-editions.js";
export type { History as ReleaseHistory, Previous as PreviousRelease } from "../../release/history.js";
export type { DataFileOptions } from "../../release/release.js";
export type { BoundaryFile, Unreadable as UnreadableFile } from "../../repository/dataset.js";
export type { Attestation } from "../../repository/files/attestation.js";
export type { Boundary } from "../../repository/files/boundary.js";
export type { ConfigFile, MetadataText, Tolerance } from "../../repository/files/config.js";
export type { Exception, ExceptionEntry } from "../../repository/files/exceptions.js";
export type { ProviderFile } from "../../repository/files/provider.js";
export type { SyncRates } from "../../repository/files/sync-rates.js";
export type { Members, Verbatim } from "../../repository/files/verbatim.js";
export type { Git } from "../../repository/git/git.js";
export type { GitEntry } from "../../repository/git/git-tree.js";
export type { FieldChange } from "../../repository/record-changes.js";
export type { Entry as TreeEntry, Tree } from "../../repository/tree.js";
export type { Part as AddressPart } from "../../rules/engine/finding.js";
export type { ExtraLayers, Field, Layer, LayerSettings, Profile, ProfileFile } from "../../standards/profile.js";
export type { Span as TimeSpan } from "../../standards/time-span.js";
export type { Problem as SchemaProblem, Validator } from "../../standards/validator.js";
export type { Properties } from "../../standards/values.js";
export type { Units } from "../../words.js";
