//! What the FMEA and HAZOP worksheets share.
