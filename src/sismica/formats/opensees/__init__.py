"""A nonlinear model as a stand-alone OpenSeesPy script. Sísmica itself never runs it."""
