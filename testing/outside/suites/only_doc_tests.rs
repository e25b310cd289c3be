crosscheck::doctests!();
