"""The experiments of the papers that pyflow implements. docs/papers.md has the results."""
