"""What plan do a few exact rows support?"""
