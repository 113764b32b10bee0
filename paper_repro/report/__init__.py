"""What a reader sees: notebook output, the site and the article."""
