"""A linear program: HiGHS as an untrusted source of bases, and what mends them."""
