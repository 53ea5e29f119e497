"""An institution's logo. Whatever is given is drawn again as a small PNG, and nothing more."""

import io
import warnings

from forecasting.core.errors import InputError
from forecasting.project.briefing import MAX_LOGO

_MOST_PIXELS, _LARGEST = 25_000_000, (900, 360)


def checked_logo(content: bytes) -> bytes:
    """Return a picture as a small PNG file, or raise an `InputError`."""
    from PIL import Image, ImageOps

    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore", Image.DecompressionBombWarning)
            picture = Image.open(io.BytesIO(content), formats=["PNG", "JPEG", "GIF", "WEBP"])
        if picture.width * picture.height > _MOST_PIXELS:
            raise Image.DecompressionBombError
        drawn = (ImageOps.exif_transpose(picture) or picture).convert("RGBA")
    except Image.DecompressionBombError:
        raise InputError("The logo is too large. Use a picture of under 25 megapixels.") from None
    except Exception:
        # Decoders raise all kinds of errors on a damaged file.
        raise InputError(
            "The logo could not be read as a picture. Use a PNG or JPEG file; an SVG or PDF must "
            "first be saved as one."
        ) from None
    drawn.thumbnail(_LARGEST)
    drawn.info.clear()
    buffer = io.BytesIO()
    drawn.save(buffer, "PNG")
    assert buffer.tell() <= MAX_LOGO  # even uncompressed, so few pixels are less
    return buffer.getvalue()
