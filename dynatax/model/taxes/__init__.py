"""Each tax is whole in one file: its instrument, the rate that people meet, and its yield."""
