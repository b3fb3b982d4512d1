int table[] = {3};
