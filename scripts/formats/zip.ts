/** For every entry that is written, so that the same files give the same archive. Zip times have no zone. */
export const ZIP_DATE = new Date(2000, 0, 1, 12);
