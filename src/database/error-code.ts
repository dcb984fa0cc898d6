/** The code of a system error (`ENOENT`) or the SQLSTATE of one from PostgreSQL (`28P01`). */
export function errorCode(error: unknown): string | undefined {
  return error instanceof Error && 'code' in error && typeof error.code === 'string'
    ? error.code
    : undefined;
}
