"""Django's models, whose members mostly appear at run time. Django is set up in a process apart."""

MODELS = """
from django.db import models

class Post(models.Model):
    title = models.CharField(max_length=9)

    def publish(self) -> None: ...

class Comment(models.Model):
    post = models.ForeignKey(Post, models.CASCADE)

    def hide(self) -> None: ...
"""
# As committed before the generator knew of Django.
EARLIER_MOCKS = """
from mockgen_runtime import Mock, attribute, require_format, stand_in

require_format(1)
Post, Comment = stand_in("blog.models", "Post"), stand_in("blog.models", "Comment")

class MockPost(Mock[Post, "_W", "_V"], Post):
    title: str = attribute()

class MockComment(Mock[Comment, "_W", "_V"], Comment):
    post: object = attribute()
"""
USE = """
import django, pytest
from django.conf import settings
settings.configure(INSTALLED_APPS=["blog"])
django.setup()
from blog.models import Comment, Post
from mockgen import UnstubbedCallError, mock

post, comment = mock(Post), mock(Comment)
pytest.raises(UnstubbedCallError, lambda: post.id)
post.id = comment.post_id = 1
assert (post.id, post.pk, comment.post_id) == (1, 1, 1)
real = Comment(post=post)
assert real.post is post and real.post_id == 1
assert post.DoesNotExist is Post.DoesNotExist
"""


def test_keys_and_foreign_keys(project):
    project.write("blog/__init__.py", "")
    project.write("blog/models.py", MODELS)
    project.write("earlier.py", EARLIER_MOCKS)
    committed = f"import earlier\n{USE}assert type(post) is earlier.MockPost"
    for script in (USE, committed):
        outcome = project.python("-c", script)
        assert outcome.code == 0, outcome.text
