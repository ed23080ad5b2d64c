"""The files of planning tools: MS Project's XML and Primavera's XER."""
