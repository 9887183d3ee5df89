"""The pages of selections and exports."""
