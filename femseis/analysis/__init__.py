"""Code-neutral mechanics: static, modal and spectral analysis."""
