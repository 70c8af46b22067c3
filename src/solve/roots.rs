//! Bracketed root finding and minimisation.
