from setuptools import setup

setup(keywords=["shop"])
