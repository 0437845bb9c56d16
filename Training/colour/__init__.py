"""The examples and the inputs of the fading network, which Training/fading.py trains."""
