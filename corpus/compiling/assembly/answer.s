	.data
	.globl answer
answer:
	.byte 42
