"""What users of the release, commit 061cf26, may rely on: see docs/compatibility.md.

The expectations here were taken from the release, and do not follow today's code or manual. When one of
these tests fails, change the product. The data files were written by the release's own code.
"""
