"""G-AIRMETs and SIGMETs that bear on icing: files to records, and which of them are in force."""
