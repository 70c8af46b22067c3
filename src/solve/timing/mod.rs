//! Response times and extreme values.
