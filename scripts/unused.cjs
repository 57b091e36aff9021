// Stands in for the packages that lay out yargs' own help, which civicc does not use and which are slow to load.
module.exports = undefined;
