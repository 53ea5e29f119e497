"""Results to HTML, Excel and PowerPoint."""
