//! Boolean structure functions, solved exactly.
