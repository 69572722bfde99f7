"""The Jinja2 templates of a mock file. They lay text out, and decide nothing."""
