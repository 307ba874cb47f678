"""What makes a saved notebook work on the next day: an extension of the server, and of the kernel.

Installing the package switches both on, through the two JSON files here. They leave alone whatever
is not the course's.
"""
