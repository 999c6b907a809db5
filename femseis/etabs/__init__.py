"""Reading ETABS's text models. The file becomes a list of public calls, which is then run or written as a script."""
