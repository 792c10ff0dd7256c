// The methods of Map and Set, and of their weak kin, by what they do. A runtime may lack the newer ones.

/** Each gives the value that the Map has for a key, and adds one if it has none. */
export const MAP_INSERTERS: readonly string[] = ['getOrInsert', 'getOrInsertComputed'];

export const MAP_WRITERS: readonly string[] = ['set', 'delete', 'clear', 'getOrInsert', 'getOrInsertComputed'];

/** Each takes another set and gives a new Set. */
export const SET_COMBINERS: readonly string[] = ['union', 'intersection', 'difference', 'symmetricDifference'];

/** Each takes another set and gives a boolean. */
export const SET_COMPARERS: readonly string[] = ['isSubsetOf', 'isSupersetOf', 'isDisjointFrom'];

export const SET_WRITERS: readonly string[] = ['add', 'delete', 'clear'];
