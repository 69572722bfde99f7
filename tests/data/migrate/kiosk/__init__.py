"""A small shop, whose tests are written with unittest.mock."""
