//! What more capacity on an arc would save.
