"""Each way to get a handler: a generated class, a real class, a callable, a spy, a patch."""
