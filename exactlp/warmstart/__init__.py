"""The fast path: HiGHS as an untrusted source of bases, and what mends them."""
