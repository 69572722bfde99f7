"""Django's models have members that no source declares."""

import checkers
import pytest

pytest.importorskip("django")

MODELS = """
    from django.db import models

    class Author(models.Model):
        code = models.CharField(primary_key=True, max_length=3)
        class Meta:
            app_label = "blog"

    class Post(models.Model):
        author = models.ForeignKey(Author, on_delete=models.CASCADE, related_name="+")
        readers = models.ManyToManyField(Author, related_name="+")
        state = models.CharField(max_length=1, choices=[("d", "Draft")])
        class Meta:
            app_label = "blog"
"""
USE = """
    import django
    from django.conf import settings
    from generated.app import MockAuthor, MockPost
    from mockgen import verify, when

    settings.configure()
    django.setup()
    post = MockPost()
    post.id = post.pk = 1
    post.author_id = "ada"
    when(post).get_state_display().then_return("Draft")
    assert (post.id, post.pk, post.author_id, post.get_state_display()) == (1, 1, "ada", "Draft")
    verify(post).author_id.set("ada")
    when(MockAuthor()).id.then_return(1)
"""


def test_keys_and_choices_of_a_model(project, with_libraries):
    project.write("app.py", MODELS)
    project.write("use.py", USE)
    project.generate("app", "-o", "generated")
    assert 'use.py", line 14' in project.python("use.py").text
    for check in (checkers.mypy, checkers.pyright):
        assert list(check(project, "generated", "use.py")) == [("use.py", 14)]
