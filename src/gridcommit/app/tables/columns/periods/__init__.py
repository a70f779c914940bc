"""Tables with a row for each period: their layouts, and the times that label them."""
