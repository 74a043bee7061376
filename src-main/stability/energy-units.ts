/** The units of a table's formation energies that the app and the command line offer. Other spellings are read too. */
export const ENERGY_UNITS = ['eV/atom', 'meV/atom', 'eV/formula', 'kJ/mol', 'kJ/mol-atom', 'kcal/mol'];
