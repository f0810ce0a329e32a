//! The submodular method.
