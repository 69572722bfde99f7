"""What the commands share: config, layout, finding tests and modules, errors and atomic writes."""
