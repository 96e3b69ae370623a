"""Plans and runs the search of any declared model. It knows no physics."""
