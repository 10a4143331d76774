"""Pictures as files in memory."""

import io
from typing import Any

from PIL import Image


def png(image: Image.Image, **options: Any) -> bytes:
    file = io.BytesIO()
    image.save(file, "PNG", **options)
    return file.getvalue()
