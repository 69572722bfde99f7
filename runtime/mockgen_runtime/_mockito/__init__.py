"""What is behind `mockgen.mockito`."""
