import { Controller, Get, HttpStatus, Post, Render, Req, Res } from '@nestjs/common';
import { ApiExcludeController } from '@nestjs/swagger';
import { InjectRepository } from '@nestjs/typeorm';
import type { Request, Response } from 'express';
import { rules, ValidateRequest, ValidationResult, type Infer, type Result } from 'nestjs-rulebase';
import { Repository } from 'typeorm';
import { ProductsService } from '../products/products.service.js';
import { Review } from './review.entity.js';

const review = rules({
  author: 'required|string|printable|max:80',
  productId: 'required|integer|exists:products,id',
  rating: 'required|integer|between:1,5',
  boughtOn: 'nullable|date|after:2000-01-01|before:tomorrow',
  comment: 'required|string|printable|between:10,1000',
});

/** A form that needs no JavaScript: the server draws it again, with what was typed and what was wrong. */
@Controller('reviews')
@ApiExcludeController()
export class ReviewsController {
  constructor(
    @InjectRepository(Review) private readonly reviews: Repository<Review>,
    private readonly products: ProductsService,
  ) {}

  @Get()
  @Render('reviews')
  show(): Promise<object> {
    return this.page();
  }

  @Post()
  @ValidateRequest(review, { onFail: 'continue' })
  async create(
    @ValidationResult() result: Result<Infer<typeof review>>,
    @Req() request: Request,
    @Res() response: Response,
  ): Promise<void> {
    if (result.valid) {
      await this.reviews.insert(result.data);
      response.redirect(HttpStatus.SEE_OTHER, '/reviews');
    } else {
      const page = await this.page(request.body ?? {}, result.errors.toJSON());
      response.status(HttpStatus.UNPROCESSABLE_ENTITY).render('reviews', page);
    }
  }

  private async page(body: object = {}, errors: Record<string, string[]> = {}): Promise<object> {
    // What failed may have any shape, and only text can go back into an input.
    const typed = Object.fromEntries(Object.entries(body).filter(([, value]) => typeof value === 'string'));
    const products = await this.products.findAll();
    const reviews = await this.reviews.find({
      relations: { product: true },
      order: { id: 'DESC' },
      take: 20,
    });
    return {
      title: 'Reviews',
      typed,
      errors,
      products: products.map(({ id, name }) => ({ id, name, selected: String(id) === typed.productId })),
      reviews: reviews.map((row) => ({
        ...row,
        stars: '★'.repeat(row.rating).padEnd(5, '☆'),
        boughtOn: row.boughtOn?.toISOString().slice(0, 10),
      })),
    };
  }
}
