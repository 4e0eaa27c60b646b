"""The outlook's sources, one module each. `processing.outlook.contract` says what they owe."""
