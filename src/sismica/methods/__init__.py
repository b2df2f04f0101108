"""The engineering methods: inputs in, a frozen result out."""
