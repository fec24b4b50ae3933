"""What every layer may use: types, named choices, defaults and warnings."""
