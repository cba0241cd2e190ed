"""The fluid from 20 to 200 MPa."""
