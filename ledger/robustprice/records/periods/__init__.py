"""What plan do many varying rows support?"""
