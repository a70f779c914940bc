"""What all readers share: checked access to a file's objects, and native parts for what our model has no key for."""
