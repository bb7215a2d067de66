"""Rows, headers and numbers as spreadsheets save them."""
