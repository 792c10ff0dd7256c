// A constant for the tests of `exercise` to import, since a test runner compiles an imported name into something else.
export const IMPORTED_LIMIT = 73_519;
