"""Selection problems over trimmed tables, built with PuLP and solved by HiGHS."""
