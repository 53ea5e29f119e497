"""What every part rests on: frozen values, messages, errors, the cache and threads."""
