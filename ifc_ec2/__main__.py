from ifc_ec2.cli import command

if __name__ == "__main__":
    command()
