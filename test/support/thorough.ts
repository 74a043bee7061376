/** "npm run test:all" adds the tests that take longest, and would put CI beyond a quarter of an hour. */
export const isThorough: boolean = process.env.LATTICEWORK_THOROUGH === '1';
